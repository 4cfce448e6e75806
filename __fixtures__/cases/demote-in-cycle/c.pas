unit C;

{$mode objfpc}{$H+}

interface

uses
  A;

const
  Three = 3;

implementation

const
  Copy = One;

initialization
  WriteLn('C up');
end.
