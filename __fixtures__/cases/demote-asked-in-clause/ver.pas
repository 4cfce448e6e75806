unit Ver;

{$mode objfpc}{$H+}

interface

const
  Level = 2;

implementation

end.
