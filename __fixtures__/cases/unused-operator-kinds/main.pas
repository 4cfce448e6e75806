program Main;

{$mode objfpc}{$H+}{$COPERATORS ON}

uses
  Money, Sums, Equality, Math, Counting, Show;

var
  A: TMoney;
  I: Integer;

begin
  A.Cents := 1;
  A += A;
  WriteLn(A <> A, 2 ** 3);
  for I in A.Cents do
    WriteLn(I);
  Run;
end.
