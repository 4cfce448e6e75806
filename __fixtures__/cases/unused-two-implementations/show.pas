unit Show;

{$mode objfpc}{$H+}

interface

procedure Run;

{$IFDEF FULL}
implementation

uses
  Texts;

procedure Run;
begin
  WriteLn(Greeting);
end;
{$ELSE}
implementation

procedure Run;
begin
  WriteLn('plain');
end;
{$ENDIF}

end.
