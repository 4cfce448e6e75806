program Main;

{$mode objfpc}{$H+}

uses
  Texts;

begin
  {$IFDEF CPUX86_64}
  asm
    incl Counter(%rip)
  end;
  {$ENDIF}
end.
