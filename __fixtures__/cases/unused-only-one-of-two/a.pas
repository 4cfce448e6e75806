unit A;

{$mode objfpc}{$H+}

interface

uses
  Plugin;

const
  One = 1;

implementation

end.
