program Main;

{$mode objfpc}{$H+}

uses
  Facade;

begin
  Emit(1);
end.
