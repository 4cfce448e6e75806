unit Early;

{$mode objfpc}{$H+}

interface

uses
  Texts;

const
  One = 1;

implementation

initialization
  Counter := 1;
end.
