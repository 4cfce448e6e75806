unit Show;

{$mode objfpc}{$H+}

interface

uses
  {$IFDEF X}
  Texts,
  {$ELSE}
  Kinds,
  {$ENDIF}
  SysUtils, Classes;

var L: TList;

procedure Run;

implementation

procedure Run;
begin
end;

end.
