unit A;

{$mode objfpc}{$H+}

interface

uses
  B;

const
  One = 1;

implementation

const
  Copy = Two;

initialization
  WriteLn('A up');
end.
