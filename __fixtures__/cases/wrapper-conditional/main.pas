program Main;

{$mode objfpc}{$H+}

uses
  Lib;

begin
  Trace(1);
  Either(2);
  Quick(3);
{$IFDEF DEBUG}
  Probe(4);
{$ENDIF}
end.
