program Main;

{$mode objfpc}{$H+}

uses
  A;

begin
  WriteLn(One);
end.
