unit B;

{$mode objfpc}{$H+}

interface

uses
  A;

implementation

initialization
  WriteLn('B up');
finalization
  WriteLn('B down');
end.
