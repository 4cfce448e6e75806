program Main;

{$mode objfpc}{$H+}

uses
  SysUtils, Classes;

var
  Zero: Integer;

begin
  Zero := 0;
  try
    WriteLn(1 div Zero);
  except
    WriteLn('caught');
  end;
end.
