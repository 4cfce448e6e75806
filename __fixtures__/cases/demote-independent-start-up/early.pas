unit Early;

{$mode objfpc}{$H+}

interface

var
  Count: Integer;

implementation

initialization
  Count := 1;
end.
