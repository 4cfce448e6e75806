unit Show;

{$mode objfpc}{$H+}

interface

uses
  Money, Sums, Taxed;

var
  Cash: TMoney;
  Rate: TRate;

procedure Run;

implementation

procedure Run;
begin
  Pay(Cash + Cash);
end;

end.
