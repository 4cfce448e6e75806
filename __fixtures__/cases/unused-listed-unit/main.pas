program Main;

{$mode objfpc}{$H+}

uses
  Texts in 'src/texts.pas',
  Kinds in 'src/kinds.pas',
  Show in 'src/show.pas';

begin
  Run;
end.
