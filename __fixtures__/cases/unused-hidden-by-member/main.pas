program Main;

{$mode objfpc}{$H+}

uses
  Texts, Other;

var
  R: record
    Counter: Integer;
  end;

begin
  with R do
    Counter := 1;
  WriteLn(R.Counter, Greeting);
end.
