program Main;

{$mode objfpc}{$H+}

uses
  SysUtils, Boxes;

begin
  specialize TBox<Integer>.Show(StrToInt('3'));
end.
