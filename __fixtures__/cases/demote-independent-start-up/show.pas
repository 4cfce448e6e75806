unit Show;

{$mode objfpc}{$H+}

interface

uses
  Early, Kinds;

var
  Kind: TKind;

procedure Run;

implementation

procedure Run;
begin
  WriteLn(Count, Size);
end;

end.
