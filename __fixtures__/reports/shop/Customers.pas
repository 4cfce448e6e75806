unit Customers;

interface

const
  Title = 'Customers';

type
  TCustomer = record
    Balance: Integer;
  end;

procedure Welcome(const Customer: TCustomer);

implementation

uses Invoices;

procedure Welcome(const Customer: TCustomer);
begin
  WriteLn(FormatMoney(Customer.Balance));
end;

end.
