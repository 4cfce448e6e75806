program Main;

{$mode objfpc}{$H+}

uses
  Boxes;

begin
  specialize TBox<Integer>.Show(3);
end.
