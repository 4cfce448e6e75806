program Main;

{$mode objfpc}{$H+}

uses
  Facade, Caller;

begin
  Run;
end.
