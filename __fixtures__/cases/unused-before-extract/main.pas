program Main;

{$mode objfpc}{$H+}

uses
  Texts, B, A;

begin
  WriteLn('main');
end.
