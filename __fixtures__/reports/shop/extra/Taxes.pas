unit Taxes;

interface

const
  TaxRate = 19;

implementation

end.
