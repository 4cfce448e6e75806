unit Kinds;

{$mode objfpc}{$H+}

interface

uses
  Texts;

type
  TKind = Byte;

implementation

initialization
  Counter := 2;
end.
