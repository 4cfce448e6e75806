program Main;

{$mode objfpc}{$H+}

uses
  Cache;

begin
  WriteLn(TCache.N);
end.
