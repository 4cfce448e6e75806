unit Show;

{$mode delphi}

interface

uses
  Texts;

const
  Texts = 4;

procedure Run;

implementation

procedure Run;
begin
  WriteLn(Greeting, Texts);
end;

end.
