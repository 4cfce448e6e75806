program Main;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}

uses
  A;

begin
  WriteLn('main');
end.
