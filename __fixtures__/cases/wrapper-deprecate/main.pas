program Main;

{$mode objfpc}{$H+}

uses
  Lib;

begin
  Say(1);
  Quick(2);
end.
