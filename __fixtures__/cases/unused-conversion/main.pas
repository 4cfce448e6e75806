program Main;

{$mode objfpc}{$H+}

uses
  Money, Convert, Show;

begin
  Pay(5);
  Run;
end.
