unit Money;

interface

type
  TAmount = Real;

implementation

end.
