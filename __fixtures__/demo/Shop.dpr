program Shop;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}
{$APPTYPE CONSOLE}

uses
  Orders in 'src\Orders.pas',
  Prices in 'src\Prices.pas',
  Money in 'src\Money.pas',
  Log in 'src\Log.pas';

begin
  PlaceOrder('Tea', '3', True);
  PlaceOrder('Coffee', '1', False);
end.
