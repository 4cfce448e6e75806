unit Cfg;

{$mode objfpc}{$H+}

interface

var
  Limit: Integer;
  P: PInteger = @Limit;

implementation

initialization
  Limit := 1;
end.
