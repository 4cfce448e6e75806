program Main;

{$mode objfpc}{$H+}

uses
  Plugin, Show;

begin
  WriteLn(Id);
  Run;
end.
