program Main;

{$mode objfpc}{$H+}

uses
  G, S;

begin
  WriteLn('main');
end.
