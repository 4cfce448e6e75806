program Main;

{$mode objfpc}{$H+}

uses
  Boxes;

type
  TByteBox = specialize TBox<Byte>;

begin
  WriteLn(TByteBox.Create.Size);
end.
