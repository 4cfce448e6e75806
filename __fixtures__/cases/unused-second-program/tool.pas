program Tool;

{$mode objfpc}{$H+}

uses
  Show;

begin
  Run;
end.
