unit Money;

{$mode objfpc}{$H+}

interface

type
  TMoney = record
    Cents: Integer;
  end;

procedure Pay(const Amount: TMoney);

implementation

procedure Pay(const Amount: TMoney);
begin
  WriteLn(Amount.Cents);
end;

end.
