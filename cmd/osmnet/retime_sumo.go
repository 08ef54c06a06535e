package main

import (
	"errors"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/model"
)

func sumoSimulator(*model.Network) (osmnet.Simulator, error) { return nil, errors.ErrUnsupported }
