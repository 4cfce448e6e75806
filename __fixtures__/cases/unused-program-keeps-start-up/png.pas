unit Png;

{$mode objfpc}{$H+}

interface

implementation

initialization
  WriteLn('Png up');
finalization
  WriteLn('Png down');
end.
