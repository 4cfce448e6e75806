program Main;

{$mode objfpc}{$H+}

uses
  Lib;

const
  Width = 1;

begin
  Step := 6;
  WriteLn(Padded('a'), Secretly('b'), Wider('c'), Counted('d'), Width);
end.
