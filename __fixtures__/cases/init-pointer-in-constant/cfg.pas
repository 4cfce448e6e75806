unit Cfg;

{$mode objfpc}{$H+}

interface

type
  TR = record P: PInteger; end;
var
  Limit: Integer;
const
  R: TR = (P: @Limit);

implementation

initialization
  Limit := 1;
end.
