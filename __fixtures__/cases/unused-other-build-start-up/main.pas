program Main;

{$mode objfpc}{$H+}

uses
  {$IFDEF FULL}Plugin,{$ENDIF} Show;

begin
  {$IFDEF FULL}WriteLn(Id);{$ENDIF}
  Run;
end.
