unit Sums;

{$mode objfpc}{$H+}

interface

uses
  Money;

operator +(const A, B: TMoney): TMoney;

implementation

operator +(const A, B: TMoney): TMoney;
begin
  Result.Cents := A.Cents + B.Cents;
end;

end.
