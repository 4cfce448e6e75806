unit Convert;

{$mode objfpc}{$H+}

interface

uses
  Money;

operator :=(Cents: Integer): TMoney;

implementation

operator :=(Cents: Integer): TMoney;
begin
  Result.Cents := Cents;
end;

end.
