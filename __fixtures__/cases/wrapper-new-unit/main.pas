program Main;

{$mode objfpc}{$H+}

uses
  Captured, Early, Knot;

begin
  RunCaptured;
  RunEarly;
  RunKnot;
end.
