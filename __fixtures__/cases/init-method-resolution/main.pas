program Main;

{$mode objfpc}{$H+}

uses
  Cache, Cfg;

begin
  WriteLn(TCache.N);
end.
