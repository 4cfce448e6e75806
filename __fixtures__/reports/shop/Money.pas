unit Money;

interface

type
  TAmount = Currency;

implementation

end.
