unit Log;

{$mode objfpc}{$H+}

interface

var
  State: string;

implementation

initialization
  State := 'open';
finalization
  State := 'closed';
end.
