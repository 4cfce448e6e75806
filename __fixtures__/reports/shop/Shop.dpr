program Shop;

uses
  Orders in 'Orders.pas',
  Customers in 'Customers.pas',
  Invoices in 'Invoices.pas',
  Money in 'Money.pas';

begin
  PlaceOrder;
end.
