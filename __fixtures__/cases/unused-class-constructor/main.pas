program Main;

{$mode objfpc}{$H+}

uses
  Cache;

begin
end.
