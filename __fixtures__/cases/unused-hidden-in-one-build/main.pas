program Main;

{$mode objfpc}{$H+}

uses
  Texts, Other;

begin
  WriteLn(Greeting);
end.
