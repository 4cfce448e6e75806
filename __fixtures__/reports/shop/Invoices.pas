unit Invoices;

interface

const
  Title = 'Invoices';

function FormatMoney(Cents: Integer): string;
procedure OpenInvoice;
procedure CloseInvoice;

implementation

uses Orders, Taxes;

function FormatMoney(Cents: Integer): string;
begin
  Str(Cents / 100:0:2, FormatMoney);
end;

procedure OpenInvoice;
begin
  WriteLn(OrderCount);
end;

procedure CloseInvoice;
begin
  WriteLn(TaxRate);
end;

end.
