unit Orders;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}

interface

uses
  SysUtils, Classes, Money, Prices, Log;

procedure PlaceOrder(const Article, Quantity: string; Express: Boolean);

implementation

const
  ExpressFee = 499;

var
  Turnover: TCents;

procedure PlaceOrder(const Article, Quantity: string; Express: Boolean);
var
  Total, Discount: TCents;
begin
  Total := S2I(Quantity) * PriceOf(Article);
  if Express = True then
    Inc(Total, ExpressFee);
  Inc(Turnover, Total);
  AddToLog(Format('%s x %s: %s', [Quantity, Article, FormatMoney(Total)]));
end;

initialization

finalization
  AddToLog('Turnover: ' + FormatMoney(Turnover));

end.
