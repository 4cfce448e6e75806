program Main;

{$mode objfpc}{$H+}

uses
  Show, Png;

begin
  Run;
end.
