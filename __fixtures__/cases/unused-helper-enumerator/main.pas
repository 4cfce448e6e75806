program Main;

{$mode objfpc}{$H+}

uses
  Boxes, Walking, Indexing;

var
  I: Integer;
  Bag: TBag;

begin
  for I in TBox.Create do
    WriteLn(I);
  Bag := TBag.Create;
  WriteLn(Bag[4]);
end.
