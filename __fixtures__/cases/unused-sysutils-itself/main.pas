program Main;

{$mode objfpc}{$H+}

uses
  Math, StrUtils, Classes, SysUtils;

begin
  WriteLn(1);
end.
