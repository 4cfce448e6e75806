program Main;

{$mode objfpc}{$H+}

uses
  Lib, Other;

begin
  {$I plain.inc}
  {$I mixed.inc}
  Run;
end.
