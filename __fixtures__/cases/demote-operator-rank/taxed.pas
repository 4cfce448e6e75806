unit Taxed;

{$mode objfpc}{$H+}

interface

uses
  Money;

type
  TRate = Byte;

operator +(const A, B: TMoney): TMoney;

implementation

operator +(const A, B: TMoney): TMoney;
begin
  Result.Cents := 99;
end;

end.
