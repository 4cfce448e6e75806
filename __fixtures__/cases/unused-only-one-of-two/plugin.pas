unit Plugin;

{$mode objfpc}{$H+}

interface

implementation

initialization
  WriteLn('Plugin up');
end.
