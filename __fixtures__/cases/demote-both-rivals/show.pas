unit Show;

{$mode objfpc}{$H+}

interface

uses
  Texts, Other;

procedure Run;

implementation

uses
  Last;

procedure Run;
begin
  WriteLn(Greeting, Counter, Nine);
end;

end.
