unit B;

{$mode objfpc}{$H+}

interface

const
  Two = 2;

implementation

uses
  A, C;

const
  Copy = One + Three;

initialization
  WriteLn('B up');
end.
