unit Plugin;

{$mode objfpc}{$H+}

interface

const
  Id = 1;

implementation

initialization
  WriteLn('Plugin up');
end.
