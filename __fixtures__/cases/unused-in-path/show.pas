unit Show;

{$mode objfpc}{$H+}

interface

uses
  Texts;

procedure Run;

implementation

procedure Run;
begin
  WriteLn(Greeting);
end;

end.
