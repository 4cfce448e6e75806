program Main;

{$mode objfpc}{$H+}

uses
  A, B;

begin
  WriteLn(One, Two);
end.
