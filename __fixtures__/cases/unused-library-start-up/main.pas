program Main;

{$mode objfpc}{$H+}

uses
  cthreads, fpjson, jsonparser;

begin
  WriteLn(GetJSON('[1]').Count);
end.
