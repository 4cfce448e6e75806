unit Orders;

interface

uses Customers, Money;

var
  Buyer: TCustomer;
  Total: TAmount;

procedure PlaceOrder;
function OrderCount: Integer;

implementation

uses Invoices;

procedure PlaceOrder;
begin
  OpenInvoice;
  CloseInvoice;
  Welcome(Buyer);
  WriteLn(Title);
end;

function OrderCount: Integer;
begin
  OrderCount := 1;
end;

end.
