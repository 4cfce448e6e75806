unit Holder;

{$mode objfpc}{$H+}

interface

var
  Held: IInterface;

type
  TKind = Byte;

implementation

end.
