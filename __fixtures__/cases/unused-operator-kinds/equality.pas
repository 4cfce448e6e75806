unit Equality;

{$mode objfpc}{$H+}

interface

uses
  Money;

operator =(const A, B: TMoney): Boolean;

implementation

operator =(const A, B: TMoney): Boolean;
begin
  Result := A.Cents = B.Cents;
end;

end.
