unit Show;

{$mode objfpc}{$H+}

interface

uses
  {$IFDEF FULL}Texts,{$ENDIF} Types;

{$IFDEF FULL}{$DEFINE HAD}{$ENDIF}
{$DEFINE FULL}
var
  P: TPoint;

procedure Run;

implementation

procedure Run;
begin
  {$IFDEF HAD}WriteLn(Greeting);{$ENDIF}
end;

end.
