unit A;

{$mode objfpc}{$H+}

interface

implementation

initialization
  WriteLn('A up');
finalization
  WriteLn('A down');
end.
